'use client'

import { Wishes } from '../stores/wishes'

export const WishesProvider = Wishes.Provider
