(** * The checker, and the proof that it is sound *)

Definition item {A} (default : A) (k : positive) (items : list A) : A := nth (pred (Pos.to_nat k)) items default.

Fixpoint position (p : poly) (polys : list poly) : positive :=
  match polys with [] => 1 | q :: rest => if equal p q then 1 else Pos.succ (position p rest) end.

Fixpoint differences (f : formula) : list expr :=
  match f with
  | AtMost a b => [Minus b a] | Below a b => [Minus a b] | Equal a b => [Minus b a; Minus a b]
  | Not f => differences f
  | And f g | Or f g | Implies f g => differences f ++ differences g
  | _ => []
  end.

(* The signs are numbered in order of first appearance. Soundness does not depend on this. *)
Fixpoint distinct (seen : list poly) (candidates : list expr) : list expr :=
  match candidates with
  | [] => []
  | e :: rest =>
      match normal [] e with
      | EnvRing.Pc _ => distinct seen rest
      | p => if existsb (equal p) seen then distinct seen rest else e :: distinct (p :: seen) rest
      end
  end.

Definition sign_prop (polys : list poly) (e : expr) (sign : bool) : prop :=
  let p := normal [] e in
  match p with
  | EnvRing.Pc q => Known (Bool.eqb (Qle_bool 0 q) sign)
  | _ => let k := position p polys in if equal p (item (constant 0) k polys) then Is (xO k) sign else Known true
  end.

(* What follows from the formula if [sign], else from its negation. *)
Fixpoint to_prop (polys : list poly) (f : formula) (sign : bool) : prop :=
  match f with
  | AtMost a b => sign_prop polys (b - a) sign
  | Below a b => sign_prop polys (a - b) (negb sign)
  | Equal a b => (if sign then Both else Either) (sign_prop polys (b - a) sign) (sign_prop polys (a - b) sign)
  | Top | Itself _ => Known sign
  | Bottom => Known (negb sign)
  | Not f => to_prop polys f (negb sign)
  | And f g => (if sign then Both else Either) (to_prop polys f sign) (to_prop polys g sign)
  | Or f g => (if sign then Either else Both) (to_prop polys f sign) (to_prop polys g sign)
  | Implies f g => (if sign then Either else Both) (to_prop polys f (negb sign)) (to_prop polys g sign)
  | Same k | Mirrored k => Is (xI k) sign
  end.

Definition not_all (atom : positive -> positive) : list literal -> prop :=
  fold_right (fun l => Either match l with Yes k => Is (atom k) false | No k => Is (atom k) true end) (Known false).
Definition clause (l : lemma) := Either (not_all xI (equations l)) (not_all xO (signs l)).

Definition literal_fact (table : list expr) (mergers : list merger) (l : literal) : fact :=
  let p k := normal mergers (item (Num 0 1) k table) in
  match l with Yes k => of_sign (p k) true | No k => of_sign (p k) false end.

Definition check_lemma (table : list expr) (l : lemma) : bool :=
  match why l with ByEquality => true | s => refutes (map (literal_fact table (merged l)) (signs l)) s end.

Definition all_of := fold_right Both (Known true).

Definition check (c : certificate) : bool :=
  let table := distinct [] (flat_map differences (goal c :: instances c)) in
  let polys := map (normal []) table in
  let given := Both (to_prop polys (goal c) false) (all_of (map (fun f => to_prop polys f true) (instances c))) in
  let p := Both given (all_of (map clause (lemmas c))) in
  forallb (check_lemma table) (lemmas c) && closes (size p) p (tree c) (PositiveMap.empty bool).

Lemma difference_sign a b : 0 <= b - a <-> a <= b.
Proof.
  split; intros H; [apply Rge_le, Rminus_ge, Rle_ge, H | apply Rge_le, Rge_minus, Rle_ge, H].
Qed.

Section Soundness.
  Variables (reals : list R) (pairs : list pair) (table : list expr).
  Let polys := map (normal []) table.

  Definition truth (atom : positive) : Prop :=
    match atom with xO k => 0 <= value reals (item (Num 0 1) k table) | xI k => same pairs k | xH => True end.

  Lemma truth_decidable atom : truth atom \/ ~ truth atom.
  Proof. destruct atom; simpl; auto using same_decidable, at_most_decidable. Qed.

  Lemma sign_prop_sound e sign : signed sign (0 <= value reals e) -> satisfied truth (sign_prop polys e sign).
  Proof.
    rewrite <- (eval_normal reals [] e I). unfold sign_prop. generalize (normal [] e). intros p H.
    assert (found : forall k, satisfied truth (if equal p (item (constant 0) k polys) then Is (xO k) sign else Known true)).
    { intros k. destruct (equal _ _) eqn:E; simpl; auto. rewrite (eval_equal reals _ _ E) in H.
      unfold item, polys in H. change (constant 0) with (normal [] (Num 0 1)) in H.
      now rewrite map_nth, eval_normal in H. }
    destruct p as [q | |]; try apply found. change (signed sign (0 <= Q2R q)) in H. rewrite <- RMicromega.Q2R_0 in H.
    simpl. apply Bool.eqb_true_iff. destruct sign; [apply Qle_bool_iff, Rle_Qle, H|].
    destruct (Qle_bool 0 q) eqn:E; auto. destruct H. now apply Qle_Rle, Qle_bool_iff.
  Qed.

  Lemma at_most_sound a b sign :
    signed sign (value reals a <= value reals b) -> satisfied truth (sign_prop polys (b - a) sign).
  Proof. intros H. apply sign_prop_sound. destruct sign; simpl; now rewrite difference_sign. Qed.

  Lemma to_prop_sound f : forall sign, signed sign (holds reals pairs f) -> satisfied truth (to_prop polys f sign).
  Proof.
    induction f as [a b | a b | a b | | | f IHf | f IHf g IHg | f IHf g IHg | f IHf g IHg | k | k | k];
      intros sign; cbn [to_prop holds].
    7-9: generalize (IHf true) (IHf false) (IHg true) (IHg false) (holds_decidable reals pairs f);
      destruct sign; simpl; logic.
    - apply at_most_sound.
    - intros H. apply at_most_sound. destruct sign; simpl in *; auto using Rlt_not_le, Rnot_lt_le.
    - destruct sign; intros H; cbn [satisfied]; [split; apply at_most_sound; right; auto|].
      destruct (Rdichotomy _ _ H); [right | left]; now apply at_most_sound, Rlt_not_le.
    - destruct sign; simpl; logic.
    - destruct sign; simpl; logic.
    - generalize (IHf true) (IHf false) (holds_decidable reals pairs f). destruct sign; simpl; logic.
    - auto.
    - destruct sign; simpl; unfold same; auto.
    - destruct sign; simpl; logic.
  Qed.

  Lemma not_all_sound atom literals :
    satisfied truth (not_all atom literals) \/ Forall (literal_holds (fun k => truth (atom k))) literals.
  Proof.
    induction literals as [|l rest [IH | IH]]; simpl; auto.
    destruct l as [k | k]; destruct (truth_decidable (atom k)); simpl; auto.
  Qed.

  Lemma clause_sound l : check_lemma table l = true -> (uses_equality l = true -> equality_step reals pairs l) ->
    satisfied truth (clause l).
  Proof.
    intros checked step. simpl.
    destruct (not_all_sound xI (equations l)) as [|E], (not_all_sound xO (signs l)) as [|S]; auto. exfalso.
    assert (Forall (fun p => p) (map (literal_holds (same pairs)) (equations l))) as E' by now apply Forall_map.
    pose proof (fun used => chain_elim _ _ (step used) E') as follows.
    assert (all_equal reals (merged l) /\ refutes (map (literal_fact table (merged l)) (signs l)) (why l) = true) as [M F].
    { unfold check_lemma, uses_equality in *. destruct (why l), (merged l); simpl in follows |- *; logic. }
    apply (refutes_sound reals _ _ F), Forall_map. revert S. apply Forall_impl.
    intros [k | k] H; apply of_sign_sound; now rewrite eval_normal.
  Qed.

  Lemma all_of_sound {A} (f : A -> prop) items :
    (forall a, In a items -> satisfied truth (f a)) -> satisfied truth (all_of (map f items)).
  Proof. induction items; simpl; auto. Qed.
End Soundness.

Theorem check_sound c : check c = true -> forall reals pairs, claim reals pairs c.
Proof.
  unfold check. generalize (distinct [] (flat_map differences (goal c :: instances c))).
  intros table [checked closed]%andb_prop reals pairs. rewrite forallb_forall in checked.
  apply chain_intro. intros equalities. apply chain_intro. intros given.
  rewrite Forall_map, Forall_forall in equalities, given.
  destruct (holds_decidable reals pairs (goal c)) as [|denied]; auto. exfalso. revert closed.
  apply (closes_sound (truth reals pairs table)).
  - apply truth_decidable.
  - repeat split.
    + now apply to_prop_sound.
    + apply all_of_sound. intros f found. now apply to_prop_sound, given.
    + apply all_of_sound. intros l found. apply clause_sound; auto. intros used. now apply equalities, filter_In.
  - intros atom b. now rewrite PositiveMap.gempty.
Qed.
