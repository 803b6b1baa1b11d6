-- Vectors, whose types count their elements. `Z` and `S n` are abstract: they
-- have no values, and serve only as indices. A `Nat n` is the number n itself.
type Z
type S n
type Nat n =
  | Zero : Nat Z
  | Succ : ∀m. Nat m → Nat (S m)
type Vec a n =
  | Nil : Vec a Z
  | Cons : ∀m. a → Vec a m → Vec a (S m)

def rec replicate : ∀a n. Nat n → a → Vec a n =
  λn x. case n of { Zero → Nil | Succ m → Cons x (replicate m x) }

-- The type says that the length stays: a branch that dropped x would not check.
def rec map : ∀a b n. (a → b) → Vec a n → Vec b n =
  λf v. case v of { Nil → Nil | Cons x rest → Cons (f x) (map f rest) }

def main = map (λn. n < 2) (Cons 1 (replicate (Succ (Succ Zero)) 2))
