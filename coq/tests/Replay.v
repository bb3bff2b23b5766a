(** [certqe_replay], on theorems in the forms that [certqe export] writes. *)
From Coq Require Import Reals.
From Certqe Require Import Certqe.
Local Open Scope R_scope.

Ltac answer := certqe_replay "
(version:1,statement:(variables:[Real(""u""),Real(""x"")],free:[0],lower:5,upper:5,assumption:0,
),conclusion:Answer(lower:0,upper:0,),polynomials:[""1*x1^2+1*x0*x1+1"",""1*x1"",""1*x0+2"",],
formulas:[Junction(And,[]),Junction(Or,[]),Atom(0,Eq),Atom(1,Gt),Junction(And,[2,3]),
Quantified(Exists,[1],4),Atom(2,Le),],steps:[Cells(assumption:0,problem:5,answer:6,order:[0,1],
generic:false,polynomials:[""1*x0+2"",""1*x1^2+1*x0*x1+1"",""1*x1"",""1*x1-1"",""1*x1+1"",
""1*x0-2""],products:[[(1,1)],[(2,1)],[(0,1)]],resultants:[(of:(1,1),factors:[(5,1),(0,1)],
constant:""-1""),(of:(1,2),factors:[],constant:""1""),(of:(2,2),factors:[])],top:Line(5),
lines:[(roots:[In(""0x18722191a02d60fa7/0x40000000000000000"",
""0xc3910c8d016b07d5/0x20000000000000000""),In(""2"",""11/4"")],fibres:[(poly:1,roots:[0,1])],
stretches:[Section((1,0),Leaf([S(1),S(2)]))]),(roots:[At(""1"")],fibres:[(poly:1,roots:[0],
repeated:3)],stretches:[Section((1,0),Leaf([S(1),S(2)]))]),(fibres:[(poly:1,
count:Descartes([""0""]))],stretches:[Sector(None,""1"",None,Leaf([S(1)]))]),(roots:[At(""-1""),
At(""0"")],fibres:[(poly:1,roots:[0],repeated:4),(poly:2,roots:[1])],stretches:[Sector(None,
""-1"",(2,1),Leaf([S(2)])),Sector((1,0),""1"",None,Leaf([S(1)]))]),(roots:[In(""-8"",""-1""),
In(""-1"",""0""),At(""0"")],fibres:[(poly:1,roots:[0,1]),(poly:2,roots:[2])],
stretches:[Sector(None,""-1"",(2,2),Leaf([S(2)])),Sector((1,1),""1"",None,Leaf([S(1)]))]),
(roots:[At(""-2""),At(""2"")],fibres:[(poly:5,roots:[1]),(poly:0,roots:[0])],
stretches:[Sector(None,""-3"",(0,0),Answer([S(0)],Line(0))),Section((0,0),Answer([S(0)],
Line(1))),Sector((0,0),""0"",(5,1),Answer([S(0)],Line(2))),Section((5,1),Answer([S(0)],Line(3))),
Sector((5,1),""3"",None,Answer([S(0)],Line(4)))])]),],)".

Theorem positive_root : forall u, (exists x, x > 0 /\ x ^ 2 + u * x + 1 = 0) <-> u <= -2.
Proof. answer. Qed.

Goal forall u, (exists x, x > 0 /\ x ^ 2 + u * x + 1 = 0) <-> u < -2. Fail answer. Abort.
Goal forall u, (exists x, x ^ 2 + u * x + 1 = 0) <-> u <= -2. Fail answer. Abort.

Ltac generic := certqe_replay "
(version:1,statement:(variables:[Real(""a""),Real(""x"")],free:[0],lower:3,upper:3,assumption:0,
),conclusion:Answer(lower:0,upper:0,),polynomials:[""1*x0*x1-1"",],formulas:[Junction(And,[]),
Junction(Or,[]),Atom(0,Eq),Quantified(Exists,[1],2),],steps:[Cells(assumption:0,problem:3,
answer:0,order:[0,1],generic:true,polynomials:[""1*x0*x1-1"",""1*x0""],products:[[(0,1)]],
resultants:[(of:(0,0),factors:[(1,1)])],top:Line(2),lines:[(roots:[At(""-1"")],fibres:[(poly:0,
roots:[0])],stretches:[Section((0,0),Leaf([S(0)]))]),(roots:[At(""1"")],fibres:[(poly:0,
roots:[0])],stretches:[Section((0,0),Leaf([S(0)]))]),(roots:[At(""0"")],fibres:[(poly:1,
roots:[0])],stretches:[Sector(None,""-1"",(1,0),Answer([],Line(0))),Sector((1,0),""1"",None,
Answer([],Line(1)))])]),],)".

Goal forall a, a <> 0 -> exists x, a * x = 1. generic. Qed.
Goal forall a, exists x, a * x = 1. Fail generic. Abort.

Ltac model := certqe_replay "
(version:1,statement:(variables:[Real(""x""),Bool(""p"")],free:[0,1],lower:4,upper:4,
assumption:0,),conclusion:Sat(model:[7,8],step:17,),polynomials:[""1*x1"",""1*x0^2-2"",
""1*x1-1"",],formulas:[Junction(And,[]),Junction(Or,[]),Atom(0,Gt),Atom(1,Eq),Junction(And,[2,
3]),Atom(0,Le),Atom(1,Ne),Root(var:0,signs:Eq,poly:1,index:1,otherwise:false),Atom(2,Eq),
Junction(And,[2,3,7,8]),Quantified(Exists,[0,1],9),Quantified(Exists,[0],9),Junction(And,[3,7]),
Quantified(Exists,[0],12),Root(var:0,signs:Ne,poly:1,index:1,otherwise:true),Atom(2,Ne),
Junction(Or,[5,6,14,15]),Quantified(Forall,[0,1],16),Quantified(Exists,[1],8),Junction(And,[8,
10]),Junction(And,[10,18]),],steps:[Signs(assume:[8],left:2,right:0,identities:[(""1"",0,[(""1"",
[]),(""1"",[(2,1)])])]),Signs(assume:[8],left:8,right:0,identities:[(""1"",2,[(""0"",[]),(""1"",
[(2,1)])])]),Replace(And,9,[0,1]),Quantify([0],2),Cells(assumption:0,problem:13,answer:0,
order:[0],generic:false,polynomials:[""1*x0^2-2""],products:[[(0,1)]],resultants:[],
top:Answer([],Line(0)),lines:[(roots:[In(""-4"",""0""),In(""0"",""4"")],fibres:[(poly:0,roots:[0,
1])],stretches:[Section((0,0),Leaf([P(0)]))])]),Chain(3,[4]),Witness([1],11),Resolve(assume:[8],
formula:17,hints:[5,6]),Negate(7),Substitute(var:1,body:8,points:Gauss(8)),Scope(vars:[1],
inside:8,outside:10),Replace(And,20,[9]),Chain(10,[11]),Replace(And,19,[8]),Reverse(12),
Quantify([1],13),Chain(15,[9]),Chain(14,[16]),],)".

Goal exists (x : R) (p : Prop),
  (exists r, Certqe.Spec.is_root (fun x => x ^ 2 - 2) 1 r /\ x = r) /\
  (if Certqe.Spec.whether p then 1 else -1) = 1 /\ p /\ x ^ 2 = 2.
Proof. model. Qed.
