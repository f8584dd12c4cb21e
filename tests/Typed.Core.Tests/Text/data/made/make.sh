#!/bin/sh
# Writes the files in this folder with Octave and SciPy. Each holds the same matrix, in every way that they can store it.
cd "$(dirname "$0")"
octave-cli --quiet --eval '
pkg load control; warning off; save_header_format_string("# Created by Octave");
A = [1 -2 0; 3 0 40]; S = sparse(A); F = single(A); I = int16(A); L = A != 0; G = diag([2 3]); T = "text"; K = {1, A};
Z = A * i; P = ones(2, 2, 2); box.inner.A = A; box.note = "x";
plant.A = [0 1; -2 -3]; plant.B = [0; 1]; plant.C = [1 0; 0 1]; plant.D = 0; plant.Ts = 0.1;
names = {"A", "S", "F", "I", "L", "G", "T", "K", "Z", "P", "box", "plant"};
save("-v6", "octave6.mat", names{:}); save("-v7", "octave7.mat", names{:}); save("-text", "octave.txt", names{:});
save("-zip", "octave.txt.gz", names{:}); save("-hdf5", "hdf5.mat", "A");
save("-v4", "octave4.mat", "A", "T", "Z", "S");
pattern = sparse(L); times = 100:0.01:100.05; clear plant; plant.A = -1; plant.B = 1; plant.found = find([0 1 1]); plant.C = 1; plant.D = 2;
save("-v7", "quirks.mat", "pattern", "times", "plant"); save("-text", "quirks.txt", "pattern", "times", "plant");
model = ss(-1, 1, 1, 0); save("-v7", "object.mat", "model");'
python3 -c '
import numpy, scipy.io, scipy.sparse
a = numpy.array([[1.0, -2, 0], [3, 0, 40]])
both = dict(A=a, F=a.astype("f4"), I=a.astype("i8"), L=a != 0, G=numpy.diag([2, 3]).astype("u1"), T="text", Z=a * 1j, P=numpy.ones((2, 2, 2)))
scipy.io.savemat("scipy.mat", dict(both, S=scipy.sparse.csc_matrix(a), box=dict(inner=dict(A=a))), do_compression=True)
scipy.io.savemat("scipy4.mat", dict(T="text", Z=a * 1j, S=scipy.sparse.csc_matrix(a), A=a.astype("i2")), format="4")
numpy.savez_compressed("numpy.npz", S=numpy.asfortranarray(a).astype(">f2"), **both)
numpy.savez("circuit.npz", a=-numpy.eye(2), e=numpy.diag([2.0, 0]), b=numpy.ones(2), c=numpy.ones(2))
numpy.save("numpy.npy", a)'
