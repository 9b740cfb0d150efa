const KINDS = ['Green tea', 'Black tea', 'Coffee', 'Cocoa']

export const products = Array.from({ length: 40 }, (_, index) => ({
  id: `${index + 1}`,
  name: `${KINDS[index % KINDS.length]} no. ${index + 1}`,
  price: 3 + ((index * 7) % 11),
}))
