-- Why F_th hides: substitution moves `1 + 1` under a δ that will never open.
-- Read as F_t (`--from=ft`), it is blocked there, and `main` has two normal forms.
-- In F_th it arrives under `hide φ`, still reduces, and `main` has one.
assume y : [Bool ▷ Int]
def main : Int = (λx. δ(y, φ. x)) (1 + 1)
