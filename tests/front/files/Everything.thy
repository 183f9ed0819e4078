theory Everything
  imports OGCert
begin

text ‹Every construct that can be read. The outline is well formed, not valid.›

abbreviation (input) x :: L where "x ≡ 0"
abbreviation (input) y :: L where "y ≡ 1"
abbreviation t⇩2 :: T where "t⇩2 ≡ 2"

record state =
  r₁ :: V
  "value" :: int
  b' :: bool
  owner :: V
  copy :: V
  n :: V  ― ‹const›
  σ :: Cstate

definition sees :: "L ⇒ V ⇒ Cstate ⇒ bool" where "sees l v m ⟷ [l =⇩1 v] m ∧ ¬ [l ≈⇩t⇩2 v] m"
abbreviation I :: "state ⇒ bool" where "I s ≡ wfs (σ s) ∧ 0 ≤ owner s"
abbreviation idle :: "state set" where "idle ≡ {s. I s} ∩ ⦃¬ ´b'⦄"

theorem outline:
  fixes k :: V
  assumes "k > 0"
  shows "∥- ⦃only_write ´σ x 0 ∧ ´r₁ = -1 ∧ ¬ ´b' ∧ init ´σ y k⦄
  COBEGIN
    idle <´r₁ ← CAS[x, 0, ´n + 1]⇩1 ´σ> ;;
    ⦃´I ∧ sees x ´r₁ ´σ ∧ [𝟘⇩x 1]⇩0 ´σ ∧ [𝟙⇩y 2] ´σ ∧ cvd[x, 2 * k] ´σ⦄
    IF ´r₁ = 0 THEN (⦃True⦄ ´owner := 1 ;; ⦃True⦄ ´copy := ´owner) ELSE ⦃True⦄ SKIP FI ;;
    ― ‹cs› ⦃´owner = 1⦄ ⟨<SWAP[y, 2]⇩1 ´σ>,, IF ´r₁ ≠ 0 THEN ´b' := True FI⟩
    ⦃[x =⇧e⇩1 1] ´σ ∨ [x enc⇩1 2] ´σ ∨ [1 ≺⇩x 2] ´σ ⟶ [´r₁ ≺≺⇩y 2] ´σ⦄
  ∥
    ⦃∀w ∈ writes_on ´σ x. C11_Memory.value ´σ w = 1 ∧ w ∉ covered ´σ ⟶
       releasing ´σ w ∧ carries ´σ w y 2 ∧ (∃w' ∈ visible_writes ´σ 2 x. tst w ≤ tst w')⦄
    WHILE ´value < 3 INV ⦃∃w ∈ writes_on ´σ y. w = lastWr ´σ y ∧ w ∈ visible_writes ´σ 1 y⦄
    DO ⦃(1 :: V) < 2⦄ <´value ← FAA[y, 1]⇩t⇩2 ´σ> OD ;;
    ⦃True⦄ AWAIT ´n > 0 THEN ´owner := 2 END ;;
    ― ‹cs› ⦃´owner = 2⦄ WAIT ´value = 3 END
    ⦃True⦄
  COEND
  ⦃´value - 1 ≥ 2⦄"
  oops

lemma cs_disjoint: "⦃´owner = 1⦄ ∩ ⦃´owner = 2⦄ ⊆ {}"
  by auto

end
