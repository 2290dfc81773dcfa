# elab calc: each function once, and what must be refused.
. tests/cli/lib.sh

gives() {
    prints "$2" elab calc -- "$1"
}

# Where the shape of the answer is free, its value is compared.
equals() {
    prints true elab calc -- "$1 == $2"
}

gives 'factor(s^3 + 6*s^2 + 11*s + 6)' '(s + 1)*(s + 2)*(s + 3)'
gives 'expand((a + b)^2)' 'a^2 + 2*a*b + b^2'
gives 'cancel((x^2 - 1)/(x - 1))' 'x + 1'
gives 'gcd(x^2 - 1, x^2 + 2*x + 1)' 'x + 1'
gives 'numerator(1/a + 1/b)' 'a + b'
gives 'denominator(1/a + 1/b)' 'a*b'
gives 'degree((s + a)^3)' 3
gives '(1 + j)^2' '2*j'
gives '0.1 + 0.2 - 3/10' 0
gives 'parallel(1k, 1k, 500)' 250
gives 'parallel(R, 0)' 0
gives 'log10(1m)' -3
gives 'db(10j)' 20
gives 'abs(3 + 4j)' 5
gives 'floor(-7/2)' -4
gives 'max(1, sqrt(2), 1.4)' 'sqrt(2)'
gives 'sum(range(1, 100))' 5050
gives 'rank([a, b; 2*a, 2*b])' 1
gives 'numeric(pi, 25)' '≈ 3.141592653589793238462643'
gives 'numeric(exp(1e-30) - 1)' '≈ 1e-30'
gives 'numeric(1/3)*pi' '≈ 1.0472'
gives 'limit(sin(x)/x, x, 0)' 1
gives 'limit(A/(1 + A*b), A=inf)' '1/b'
gives 'limit(1/x, x, 0, side=below)' -inf

equals 'coefficients(collect((s + a)*(s + b)))' '[1, a + b, a*b]'
mentions '1/(s + 1)' elab calc 'apart(1/(s*(s + 1)))'
equals 'diff(x^3*y, x, 2)' '6*x*y'
equals 'subs([x + y, x], x=y, y=2)' '[y + 2, y]'
equals 'subs(x + y, x, 2)' 'y + 2'
equals 'subs(x*y, solve([x + y = 3, x - y = 1])[1])' 2
equals 'solve(a*x = b, x)' '[b/a]'
equals 'solve(x = 2*y, y)' '[x/2]'
equals 'roots((x - 1)^2*(x + 2))' '[1, 1, -2]'
equals 'discriminant(a*x^2 + b*x + c, x)' 'b^2 - 4*a*c'
equals 'laplace(t*exp(-a*t))' '1/(s + a)^2'
equals 'inverse_laplace(1/(s^2 + 1))' 'sin(t)'
equals '[re(1/(1 + j*w)), im(1/(1 + j*w))]' '[1/(1 + w^2), -w/(1 + w^2)]'
equals 'conjugate(a + j*b)' 'a - j*b'
equals 'magnitude(1/(1 + j*w))^2' '1/(1 + w^2)'
equals '[angle(1 + j), angle(-1 - j), angle(-1), angle(-j)]' '[pi/4, -3*pi/4, pi, -pi/2]'
equals 'numeric(subs(angle(1 - w^2 + j*w), w=2))' 'numeric(pi - atan(2/3))'
equals 'det([a, b; c, d])' 'a*d - b*c'
equals 'inverse([[1, a], [0, 1]])' 'transpose([1, 0; -a, 1])'

prints '(x - 1)*(x + 1)' elab calc 'x^2 - y' --set y=1 --form factored
prints 6 elab calc 'diff(x^2, x)' --set x=3
mentions '"expression": "x + 1"' elab calc 'x + 1' --format json
mentions 'did you mean R' elab calc 'subs(R + 1, r=2)'

# A printed result reads back, with its shared parts.
elab tf examples/bridge.circ 1 3 --form nested |
    prints "$(elab tf examples/bridge.circ 1 3 | elab calc -)" elab calc - --form factored

awk 'BEGIN { for (k = 1; k <= 20000; k++) printf "%d*x - ", k; print 1 }' |
    prints '-200009998*x - 1' elab calc - --max-memory 16M

refuses 1 'did you mean expand' elab calc 'exapnd(x)'
refuses 1 '2*x' elab calc '2x'
refuses 1 'division by zero' elab calc '1/0'
refuses 1 'no inverse' elab calc 'inverse([a, a; b, b])'
refuses 1 'name the variable' elab calc 'diff(a*b)'
refuses 1 'name the unknowns' elab calc 'solve(a*x = b)'
refuses 1 "with '='" elab calc 'solve(x^2 == 2)'
refuses 1 'too many arguments for factor(f)' elab calc 'factor(x, y)'
refuses 1 'not a polynomial' elab calc 'degree(1/x)'

refuses 1 'long numbers' elab calc 'expand((x + 1)^100000)'
refuses 1 'long numbers' elab calc 'expand((x^2 + x + 1)^10000)'
refuses 1 'derivatives grow' elab calc 'diff(x^x, x, 1000)' --max-terms 100000

finish
