-- Every rule of the kernel can be written out, after `by`.
lemma distribute : (∀a. Int → a) ▷ Int → ∀a. a
  by weak(inst[b]; arrow(refl, gen b))

def compose : ∀a b c. [a ▷ b] → [b ▷ c] → [a ▷ c] =
  λv w. δ(v, φ. δ(w, ψ. (⋄ by φ; ψ)))

def main : Int = δ(compose [Int] [Int] [Int] ⋄ ⋄, φ. 1)
