// @vitest-environment jsdom
import { act, fireEvent, render, screen } from '@testing-library/react'
import { createStore } from 'storelens'
import { useField, useWatch } from 'storelens/react'
import { expect, test } from 'vitest'

// Also the row of react-deadly-simple-state.
test('a recipe is edited by name, by function and by path, and saved without a render', () => {
  const recipe = createStore('recipe', {
    state: { ingredients: [{ name: 'flour', grams: 500 }] },
    actions: {
      scale(factor: number) {
        for (const ingredient of this.ingredients) ingredient.grams *= factor
      },
    },
  })
  function Flour() {
    const [grams, setGrams] = useField(recipe, 'ingredients[0].grams', 0)
    return <button onClick={() => setGrams(grams + 50)}>{grams}</button>
  }
  const saved: number[][] = []
  let saverRenders = 0
  function Saver() {
    saverRenders++
    useWatch(recipe, 'ingredients', (ingredients) => saved.push(ingredients.map(({ grams }) => grams)))
    return null
  }
  render(
    <>
      <Flour />
      <Saver />
    </>,
  )

  fireEvent.click(screen.getByText('500'))
  act(() => recipe.update((draft) => void draft.ingredients.push({ name: 'salt', grams: 10 })))
  act(() => recipe.dispatch('scale', 2))
  act(() => recipe.set('ingredients.1.grams', 15))

  expect(screen.getByRole('button').textContent).toBe('1100')
  expect(recipe.get('ingredients[1].name')).toBe('salt')
  expect(saved).toEqual([[550], [550, 10], [1100, 20], [1100, 15]])
  expect(saverRenders).toBe(1)
})
