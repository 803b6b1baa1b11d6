-- A branch may rely on its equation, which may be absurd, so nothing in it
-- reduces until the scrutinee is known. Here `6 * 7` does not need `a ≡ Int`.
-- Naming the equation and hiding it says so, and the product is computed under
-- the λ. `fthc eval` shows both, and `--emit=ft` where the hidden code went.
type Rep a =
  | RInt : Rep Int
  | RBool : Rep Bool

def blocked : ∀a. Rep a → a → Int =
  λr x. case r of { RInt → x + 6 * 7 | RBool → 0 }

def released : ∀a. Rep a → a → Int =
  λr x. case r of { RInt with φ → x + (hide φ in 6 * 7) | RBool → 0 }

def main = (blocked, released)
