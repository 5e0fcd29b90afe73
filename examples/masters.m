(* A made-up system in the shape of one for master integrals: dJ/dx = A.J *)
A = {{0, 0, 0, 0},
  {(1 - \[Epsilon])/(x*(x + 4)), -(2 + \[Epsilon]*x)/(x*(x + 4)), 0, 0},
  {0, 0, -\[Epsilon]/x, 1/x},
  {1/(x - 1), 0, \[Epsilon]^2/(1 - x), (1 + 2*\[Epsilon])/(1 - x)}};
