-- The running example of paper.tex. The addition needs φ, and the product does not.
def cast : ∀a. [a ▷ Int] → a → Int = λw x. δ(w, φ. x + (hide φ in 2 * 3))

def main : Int = cast ⋄ 1
