// @vitest-environment jsdom
import { act, render, screen } from '@testing-library/react'
import { Component } from 'react'
import { createStore, family, getStore, onStore, trackActions } from 'storelens'
import { connect, useStore } from 'storelens/react'
import { expect, test } from 'vitest'

test('a feed reader has one store for each feed, and logs every effect of every store', async () => {
  const log: string[] = []
  const stop = onStore((store) => {
    log.push(`created ${store.name}`)
    store.use((call, next) => {
      log.push(`${call.store.name}.${call.name}(${call.args})`)
      return next()
    })
  })
  const fetchTitles = async (name: string) => {
    if (name === 'sport') throw new Error('offline')
    return ['Rain all week', 'Sun on Monday']
  }
  const feed = family((name: string) =>
    createStore(name, {
      state: { articles: [] as { title: string; read: boolean }[] },
      actions: {
        async refresh() {
          this.articles = (await fetchTitles(name)).map((title) => ({ title, read: false }))
        },
        markRead(index: number) {
          this.articles[index]!.read = true
        },
      },
    }),
  )
  const loading = family((name: string) => trackActions(feed(name)))

  function Feed({ name }: { name: string }) {
    const unread = useStore(feed(name), (state) => state.articles.filter((article) => !article.read).length)
    const { pending, error } = useStore(loading(name), 'refresh')
    return <li>{pending ? 'loading' : error ? 'failed' : `${unread} unread`}</li>
  }
  class HeadlineView extends Component<{ title: string | undefined }> {
    render = () => <h1>{this.props.title}</h1>
  }
  const Headline = connect(() => ({
    title: feed('weather').state.articles.find((article) => !article.read)?.title,
  }))(HeadlineView)
  render(
    <>
      <Feed name="weather" />
      <Feed name="sport" />
      <Headline />
    </>,
  )
  const feeds = () => screen.getAllByRole('listitem').map((item) => item.textContent)

  let refreshed: Promise<unknown>
  act(
    () =>
      void (refreshed = Promise.allSettled(['weather', 'sport'].map((name) => feed(name).actions.refresh()))),
  )
  expect(feeds()).toEqual(['loading', 'loading'])
  await act(() => refreshed)
  expect(feeds()).toEqual(['2 unread', 'failed'])

  act(() => feed('weather').actions.markRead(0))
  expect(screen.getByRole('heading').textContent).toBe('Sun on Monday')
  expect(getStore('weather')).toBe(feed('weather'))
  expect(log).toEqual([
    'created weather',
    'created sport',
    'weather.refresh()',
    'sport.refresh()',
    'weather.markRead(0)',
  ])
  stop()
})
