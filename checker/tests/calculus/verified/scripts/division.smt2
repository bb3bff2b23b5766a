; Divisors that may be zero: of constants, under a quantifier, and in a definition.
(declare-const x Real)
(declare-const y Real)
(define-fun f ((a Real)) Real (/ a y))
(assert (or (= y 0) (> (/ x y) 1)))
(get-qe (exists ((z Real)) (and (> z 0) (= (/ 1 z) (f x)))))
(declare-const u Real)
(assert (not (< (f u) (/ (/ 2 x) (+ u 1)))))
(apply qe)
