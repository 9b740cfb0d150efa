import fakeRestProvider from 'ra-data-fakerest'

const TOPICS = ['Tea', 'Coffee', 'Cocoa', 'Juice']

const authors = ['Editorial', 'Marketing', 'Support'].map((name, index) => ({ id: index + 1, name }))
const posts = Array.from({ length: 48 }, (_, index) => ({
  id: index + 1,
  title: `${TOPICS[index % TOPICS.length]} notes, part ${index + 1}`,
  authorId: (index % authors.length) + 1,
  views: (index * 37) % 500,
  published: index % 3 > 0,
}))

export const dataProvider = fakeRestProvider({ posts, authors })
