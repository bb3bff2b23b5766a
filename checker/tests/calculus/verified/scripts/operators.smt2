; Every operator, with two operands and with more.
(declare-const x Real)
(declare-fun y () Real)
(declare-const p Bool)
(assert (=> (< 0 x y 3) p (distinct (- x y 1) (* 2 x y) -0.25)))
(assert (xor p (>= (abs x) (min y 1 (max x 2))) (= p (> (^ x 2) (to_real y)))))
(assert (ite (or p (<= x 0.5)) (= (ite (> y 0) x (- x)) (+ y 1)) (iff p (and true (> (/ x 2 3) y)))))
