-- accept
-- main: (3, 6)
type HList f r = | HNil : HList r r | HCons : ∀a g. a → HList g r → HList (a → g) r
def rec length : ∀f r. HList f r → Int = λl. case l of { HNil → 0 | HCons _ rest → 1 + length rest }
def rec apply : ∀f r. f → HList f r → r =
  λf l. case l of { HNil → f | HCons x rest → apply (f x) rest }
def arguments = HCons 1 (HCons true (HCons 5 HNil))
def main = (length arguments, apply (λx b y. if b then x + y else 0) arguments)
