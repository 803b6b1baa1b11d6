-- accept
-- main: (5, (0, 7))
type Option a = | None : Option a | Some : a → Option a
type Eq a b = | Refl : Eq a a
type Ty a =
  | TInt : Ty Int
  | TBool : Ty Bool
  | TPair : ∀b c. Ty b → Ty c → Ty (b × c)
  | TFun : ∀b c. Ty b → Ty c → Ty (b → c)
def rec same : ∀a b. Ty a → Ty b → Option (Eq a b) =
  λs t. case (s, t) of
    { (TInt, TInt) → Some Refl
    | (TBool, TBool) → Some Refl
    | (TPair s1 s2, TPair t1 t2) →
        case (same s1 t1, same s2 t2) of { (Some Refl, Some Refl) → Some Refl | _ → None }
    | (TFun s1 s2, TFun t1 t2) →
        case (same s1 t1, same s2 t2) of { (Some Refl, Some Refl) → Some Refl | _ → None }
    | _ → None }
type Dyn = | Dyn : ∀a. Ty a → a → Dyn
def get : ∀a. Ty a → Dyn → Option a =
  λt (Dyn s x). case same s t of { Some Refl → Some x | None → None }
def apply f x =
  case (f, x) of
    { (Dyn (TFun a b) g, _) → case get a x of { Some y → Some (Dyn b (g y)) | None → None }
    | _ → None }
def number d = case d of { Some (Dyn TInt n) → (n : Int) | _ → 0 }
def next = Dyn (TFun TInt TInt) (λn. n + 1)
def main =
  (number (apply next (Dyn TInt 4)),
   number (apply next (Dyn TBool true)),
   case get (TPair TInt TBool) (Dyn (TPair TInt TBool) (7, true)) of { Some (n, _) → n | None → 0 })
