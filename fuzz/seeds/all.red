load_package redlog; rlset reals$ on time; % Names, closures and substitution.
comment a remark;
p := x**2 + a!b*x + b/2; f := (p geq 0 impl x <> 1) equiv not (y lessp 0 or true);
g := rlall(sub(x = y + 1, f), {b}); clear p;
rlqe(rlsimpl all({x, y}, ex(z, g and z^2 = x) repl rlex f), {b > 0});
end;
