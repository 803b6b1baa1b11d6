-- `hide φ` says that code does not need φ, so it may reduce before the witness arrives.
-- Here `g 2` is not blocked. `--emit=ft` shows it extruded from the δ, into a let.
def inside : ∀a. [a ▷ Int] → a → (Int → Int) → Int =
  λw x g. δ(w, φ. x + (hide φ in g 2))

-- Hidden code under a λ is extruded as a function of what the λ binds.
def underLambda : ∀a. [a ▷ Int] → a → Int → Int =
  λw x. δ(w, φ. λy. x + (hide φ in y * y))

def main : Int × Int = (inside ⋄ 3 (λn. n * n), underLambda ⋄ 1 4)
