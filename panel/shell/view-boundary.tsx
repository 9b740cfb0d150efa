import { Component, type ReactNode } from 'react'
import { reasonOf } from '../model/model.ts'
import { Button, Empty } from '../widgets/index.ts'

/** Keeps a fault in one view from taking the other six with it. */
export class ViewBoundary extends Component<{ children: ReactNode }, { reason?: string }> {
  state: { reason?: string } = {}

  static getDerivedStateFromError = (error: unknown): { reason: string } => ({ reason: reasonOf(error) })

  render(): ReactNode {
    if (this.state.reason === undefined) return this.props.children
    return (
      <Empty title="This view could not be drawn">
        <p>{this.state.reason}</p>
        <Button label="Try again" onClick={() => this.setState({ reason: undefined })} />
      </Empty>
    )
  }
}
