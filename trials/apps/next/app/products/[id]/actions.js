'use server'

export async function sendReview(_previous, form) {
  return `Thank you for "${form.get('review')}"`
}
