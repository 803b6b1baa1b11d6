-- Names that are hard for TeX. A comment never reaches it: \input{x} $ % # {
type Größe_2 α' = α' → α'
type Ω
assume x'_1' : Ω
assume x''₂₃ : Int
assume snake_case_ : Int
assume __ : Int
assume αβγ_ω' : Int
assume café : Int
assume naïveÅngström_çñőß : Int
assume x1 : Int
assume x₁ : Int
assume x_1 : Int
assume A : Int
assume Α : Int
assume переменная : Int
assume 变量'₁ : Int
assume שם : Int
assume input : Int
assume 𝒟 : Int
def é_1' : ∀θ₁ ж. Größe_2 θ₁ → [ж ▷ Int] → ж → Int = λ_f ŵ 名. δ(ŵ, ψ'_é. 名 + hide ψ'_é in café)
def main : Int =
  (λ_x. x''₂₃ + snake_case_ + __ + αβγ_ω' + naïveÅngström_çñőß + x1 + x₁ + x_1 + A + Α) x'_1'
    + переменная + 变量'₁ + שם + input + 𝒟
