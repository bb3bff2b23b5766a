; Binders that hide each other, and definitions that must not capture.
(declare-const x Real)
(declare-const y Real)
(define-fun f ((a Real) (p Bool)) Bool (exists ((x Real)) (and p (> x a y))))
(define-const c Real (+ x 1))
(define-const d Bool (forall ((z Real)) (>= (* z z) c)))
(assert (let ((x y) (y x)) (or (f (- x y) d) (forall ((y Real) (p Bool)) (f y (= p (< x c)))))))
(assert (or (! (exists ((a Real)) (= (* a a) x)) :named q :weight 1) (< (as y Real) 0)))
(assert (let ((a (* 2 c))) (exists ((x Real) (z Real)) (=> q (< x a z)))))
