(** * Arithmetic: products of facts and squares, one of them positive, cannot sum to zero *)

(* The standard library's polynomials, with coefficients kept in lowest terms. *)
Definition poly := EnvRing.Pol Q.
Definition constant : Q -> poly := @EnvRing.Pc Q.
Definition add : poly -> poly -> poly := EnvRing.Padd 0%Q Qplus' Qeq_bool.
Definition multiply : poly -> poly -> poly := EnvRing.Pmul 0%Q 1%Q Qplus' Qmult' Qeq_bool.
Definition equal : poly -> poly -> bool := EnvRing.Peq Qeq_bool.
Definition negate := multiply (constant (-1)).

Fixpoint power (p : poly) (n : nat) : poly :=
  match n with O => constant 1 | S n => multiply p (power p n) end.

Fixpoint rename (mergers : list merger) (k : positive) : positive :=
  match mergers with [] => k | Merge a b :: rest => if Pos.eqb k a then b else rename rest k end.

Fixpoint normal (mergers : list merger) (e : expr) : poly :=
  match e with
  | X k => EnvRing.mk_X 0%Q 1%Q (rename mergers k)
  | Num top bottom => constant (top # bottom)
  | Plus a b => add (normal mergers a) (normal mergers b)
  | Minus a b => add (normal mergers a) (negate (normal mergers b))
  | Mult a b => multiply (normal mergers a) (normal mergers b)
  | Power a n => power (normal mergers a) n
  end.

(* A polynomial that is at least 0, and whether it is above 0. *)
Definition fact : Set := poly * bool.
Definition nothing : fact := (constant 0, false).
Definition of_sign (p : poly) (sign : bool) : fact := if sign then (p, false) else (negate p, true).
Definition fact_times (a b : fact) : fact := (multiply (fst a) (fst b), snd a && snd b)%bool.
Definition fact_plus (a b : fact) : fact := (add (fst a) (fst b), snd a || snd b)%bool.

(* A multiplier that is not above 0 adds nothing. *)
Fixpoint product_fact (facts : list fact) (p : product) : fact :=
  match p with
  | Times q numbers =>
      fold_right (fun n => fact_times (nth n facts nothing)) (if Qle_bool q 0 then nothing else (constant q, true)) numbers
  | Squared root rest => let p := normal [] root in fact_times (multiply p p, false) (product_fact facts rest)
  end.

Definition sum_fact facts := fold_right (fun p => fact_plus (product_fact facts p)) nothing.

Fixpoint refutes (facts : list fact) (s : steps) : bool :=
  match s with
  | Sum products => let sum := sum_fact facts products in snd sum && equal (fst sum) (constant 0)
  | Split e yes no =>
      let p := normal [] e in refutes (facts ++ [of_sign p true]) yes && refutes (facts ++ [of_sign p false]) no
  | ByEquality => false
  end.

Lemma number_Q2R q : number q = Q2R q.
Proof. destruct q as [top []]; unfold Q2R; simpl; try reflexivity. field. Qed.

Lemma coefficients : ring_morph 0 1 Rplus Rmult Rminus Ropp eq 0%Q 1%Q Qplus' Qmult' Qminus Qopp Qeq_bool Q2R.
Proof.
  constructor; intros; auto using RMicromega.Q2R_0, RMicromega.Q2R_1, Q2R_minus, Q2R_opp, Qeq_eqR, Qeq_bool_eq.
  - rewrite <- Q2R_plus. apply Qeq_eqR, Qplus'_correct.
  - rewrite <- Q2R_mult. apply Qeq_eqR, Qmult'_correct.
Qed.

Section Arithmetic.
  Variable reals : list R.
  Definition eval : poly -> R := EnvRing.Pphi Rplus Rmult Q2R (real_at reals).
  Let respects := Eq_ext Rplus Rmult Ropp.
  Let ring_laws := Rth_ARth (Eqsth R) respects RTheory.

  Lemma eval_constant q : eval (constant q) = Q2R q.
  Proof. reflexivity. Qed.

  Lemma eval_add p q : eval (add p q) = eval p + eval q.
  Proof. apply (EnvRing.Padd_ok (Eqsth R) respects ring_laws coefficients). Qed.

  Lemma eval_multiply p q : eval (multiply p q) = eval p * eval q.
  Proof. apply (EnvRing.Pmul_ok (Eqsth R) respects ring_laws coefficients). Qed.

  Lemma eval_equal p q : equal p q = true -> eval p = eval q.
  Proof. intros H. apply (EnvRing.Peq_ok (Eqsth R) respects coefficients _ _ H). Qed.

  Lemma eval_negate p : eval (negate p) = - eval p.
  Proof. unfold negate. rewrite eval_multiply, eval_constant, <- number_Q2R. simpl. ring. Qed.

  Lemma eval_normal mergers e : all_equal reals mergers -> eval (normal mergers e) = value reals e.
  Proof.
    intros equal_terms. induction e; cbn [normal value].
    - transitivity (real_at reals (rename mergers k)).
      + symmetry. exact (EnvRing.mkX_ok (Eqsth R) respects ring_laws coefficients _ (real_at reals)).
      + induction mergers as [|[a b] rest]; simpl in *; auto. destruct (Pos.eqb_spec k a); subst; intuition.
    - now rewrite number_Q2R.
    - rewrite eval_add. congruence.
    - rewrite eval_add, eval_negate. unfold Rminus. congruence.
    - rewrite eval_multiply. congruence.
    - induction n; cbn [power pow]; [apply RMicromega.Q2R_1 | rewrite eval_multiply; congruence].
  Qed.

  Definition is_fact (f : fact) : Prop := if snd f then 0 < eval (fst f) else 0 <= eval (fst f).

  Lemma nothing_sound : is_fact nothing.
  Proof. right. symmetry. apply RMicromega.Q2R_0. Qed.

  Lemma of_sign_sound p (sign : bool) : (if sign then 0 <= eval p else ~ 0 <= eval p) -> is_fact (of_sign p sign).
  Proof.
    destruct sign; auto. intros H. unfold is_fact; cbn [of_sign fst snd]. rewrite eval_negate.
    apply Ropp_0_gt_lt_contravar, Rnot_le_lt, H.
  Qed.

  Lemma times_sound a b : is_fact a -> is_fact b -> is_fact (fact_times a b).
  Proof.
    destruct a as [a []], b as [b []]; unfold is_fact; simpl; rewrite eval_multiply;
      auto using Rmult_lt_0_compat, Rmult_le_pos, Rlt_le.
  Qed.

  Lemma plus_sound a b : is_fact a -> is_fact b -> is_fact (fact_plus a b).
  Proof.
    destruct a as [a []], b as [b []]; unfold is_fact; simpl; rewrite eval_add;
      auto using Rplus_lt_0_compat, Rplus_lt_le_0_compat, Rplus_le_lt_0_compat, Rplus_le_le_0_compat.
  Qed.

  Lemma product_sound facts p : Forall is_fact facts -> is_fact (product_fact facts p).
  Proof.
    intros known. induction p as [q numbers | root rest]; cbn [product_fact].
    - induction numbers as [|n numbers]; cbn [fold_right].
      + destruct (Qle_bool q 0) eqn:sign; [apply nothing_sound|].
        change (0 < Q2R q). rewrite <- RMicromega.Q2R_0. apply Qlt_Rlt, Qnot_le_lt.
        rewrite <- Qle_bool_iff. congruence.
      + apply times_sound; auto. rewrite Forall_forall in known.
        destruct (nth_in_or_default n facts nothing) as [found | ->]; auto using nothing_sound.
    - apply times_sound; auto. unfold is_fact; cbn [fst snd]. rewrite eval_multiply. apply Rle_0_sqr.
  Qed.

  Lemma refutes_sound s : forall facts, refutes facts s = true -> ~ Forall is_fact facts.
  Proof.
    induction s as [products | e yes IHyes no IHno |]; cbn [refutes]; intros facts H known; try discriminate;
      apply andb_prop in H as [first second].
    - assert (sum : is_fact (sum_fact facts products)).
      { clear first second. induction products; simpl; auto using nothing_sound, plus_sound, product_sound. }
      unfold is_fact in sum. rewrite first, (eval_equal _ _ second), eval_constant, RMicromega.Q2R_0 in sum.
      exact (Rlt_irrefl _ sum).
    - destruct (Rle_dec 0 (eval (normal [] e))); [apply (IHyes _ first) | apply (IHno _ second)];
        apply Forall_app; auto using of_sign_sound.
  Qed.
End Arithmetic.
