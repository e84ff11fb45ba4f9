// Inputs for the readers, shared by the example tests and the fuzz tests.

/** Each of these is the Chebyshev list 0, 0.5, 0, -0.25. */
export const REAL_LISTS = {
  json: "[0, 0.5, 0, -0.25]",
  "json, indented": "[\n  0,\n  0.5,\n  0,\n  -0.25\n]\n",
  "json strings": '["0", "0.5", "0", "-0.25"]',
  "json column": "[[0], [0.5], [0], [-0.25]]",
  "json row": "[[0, 0.5, 0, -0.25]]",
  "json object": '{"chebyshev": [0, 0.5, 0, -0.25]}',
  "json with comments": '// fit\n{\n  /* odd */ "coefficients": [0, 0.5, // T1\n 0, -0.25,],\n}',
  "json typed array": '{"chebyshev": {"0": 0, "1": 0.5, "2": 0, "3": -0.25}}',
  "python dict": "{'chebyshev': [0, 0.5, 0, -0.25], 'parity': None}",
  "nlft-qsp": `{"@type": "@qspx/chebyshev_t", "coeffs": {"@type": "@qspx/ndarray/complex", "shape": [4], "values": [${[0, 0.5, 0, -0.25].map((re) => `{\n"@type": "@qspx/complex", "re": ${re}, "im": 0.0}`)}]}}`,
  inline: "0, 0.5, 0, -0.25",
  spaces: "0 .5  0 -.25",
  tabs: "0\t0.5\t0\t-0.25\n",
  column: "0\n0.5\n0\n-0.25\n",
  "wrapped row": "0, 0.5,\n0, -0.25",
  "CRLF and blank lines": "\r\n0\r\n\r\n0.5\r\n0\r\n-0.25\r\n\r\n",
  "CR alone": "0\r0.5\r0\r-0.25",
  comments: "# one\n% two\n0 # T0\n0.5 // T1\n/* a\nb */ 0\n-0.25 % last",
  "title and header": "Fit of degree 3, second try\nTable 1\n\nvalue\n0\n0.5\n0\n-0.25",
  "header on a row": "c0,c1,c2,c3\n0,0.5,0,-0.25",
  "labelled row": "coefficients,0,0.5,0,-0.25",
  "index column": "0 0\n1 0.5\n2 0\n3 -0.25",
  "index last": "value,k\n0,0\n0.5,1\n0,2\n-0.25,3",
  "index pairs": "[[0, 0], [1, 0.5], [2, 0], [3, -0.25]]",
  "odd orders": "1,0.5\n3,-0.25",
  "powers from 1": "order,c\n1,0.5\n2,0\n3,-0.25",
  pandas: ",0\n0,0.0\n1,0.5\n2,0.0\n3,-0.25\n",
  "pandas print": "0    0.00\n1    0.50\n2    0.00\n3   -0.25\ndtype: float64\n",
  "padded sheet": "Title,,\n,,\n,k,c,\n,0,0,\n,1,0.5,\n,,,\n,2,0,\n,3,-0.25,\n",
  "decimal commas": "0;0,5;0;-0,25",
  "decimal commas in a table": "sep=;\nk;Wert\n0;0\n1;0,5\n2;0\n3;-2,5E-01\n",
  "decimal commas with tabs": "0\t0\n1\t0,5\n2\t0\n3\t-0,25",
  "decimal commas in a column": "0\n0,5\n0\n-0,25",
  "quoted decimal commas": '"0","0,5","0","-0,25"',
  "Unicode minus": "0,\u00a00.5, 0, \u22122.5e\u22121",
  "Markdown fence": "```csv\n0,0.5,0,-0.25\n```\n",
  "Markdown fence, JSON": "```json\n[0,0.5,0,-0.25]\n```\n",
  fractions: "0, 1/2, 0, -1 / 4",
  "python tuple": "(0, 5e-1, 0., -2.5E-01)",
  "python scalars": "[np.float64(0.0), np.float64(0.5), np.int64(0), np.float32(-0.25)]",
  "python source": "import numpy as np\ncoeffs = np.array([0, 0.5,\n    0, -0.25], dtype=np.float64)",
  "numpy repr": "array([ 0.  ,  0.5 ,  0.  , -0.25], dtype=float32)",
  "numpy print": "[ 0.    0.5   0.\n -0.25]",
  "numpy complex": "[ 0.  +0.j  0.5 +0.j  0.  +0.j -0.25+0.j]",
  "numpy Chebyshev": "Chebyshev([ 0.  ,  0.5 ,  0.  , -0.25], domain=[-1.,  1.], window=[-1.,  1.], symbol='x')",
  matlab: "c = [0 0.5 0 -0.25];",
  "matlab column": "c = [0; 0.5; 0; -0.25]';",
  "matlab continuation": "c = [0 0.5 ...\n 0 -0.25];",
  "matlab display": "c =\n\n         0    0.5000         0   -0.2500\n",
  fortran: " 0.0D+00\n 5.0D-01\n 0.0d0\n-2.5D-01\n",
  julia: "Rational{Int64}[0//1, 1//2, 0//1, -1//4]",
  "julia display": "4-element Vector{Float32}:\n  0.0\n  5.0f-1\n  0.0\n -0.25",
  mathematica: "Out[3]= {0, 5.*^-1, (* even *) 0.`, \\\n-0.25`20.}",
  R: "x <- c(0, 0.5, 0, -0.25)",
};

/** Each of these is the GQSP list 0.1, 0.2i, 0.3 - 0.25i. */
export const COMPLEX_LISTS = {
  pairs: "[[0.1, 0], [0, 0.2], [0.3, -0.25]]",
  "numbers and pairs": "[0.1, [0, 0.2], [0.3, -0.25]]",
  "two lists": '{"gqsp": {"re": [0.1, 0, 0.3], "im": [0, 0.2, -0.25]}}',
  objects: '[{"re": 0.1, "im": 0}, {"im": 0.2, "re": 0}, {"real": 0.3, "imag": -0.25}]',
  python: "[0.1, 0.2j, (0.3-0.25j)]",
  "python calls": "[complex(0.1, 0), complex(0, 0.2), complex(0.3, -0.25)]",
  "numpy repr": "array([0.1+0.j  , 0. +0.2j , 0.3-0.25j])",
  "numpy print": "[0.1+0.j   0. +0.2j  0.3-0.25j]",
  savetxt: " (1.0e-01+0.0e+00j)\n (0.0e+00+2.0e-01j)\n (3.0e-01+-2.5e-01j)\n",
  matlab: "[0.1 +0.2i 0.3 - 0.25i]",
  "matlab matrix": "[0.1 0; 0 0.2; 0.3 -0.25]",
  "matlab matrix on lines": "[0.1 0\n0 0.2\n0.3 -0.25]",
  julia: "ComplexF64[0.1 + 0.0im, 0.0 + 0.2im, 0.3 - 0.25im]",
  mathematica: "{1/10, 0.2 I, 3/10 - I/4}",
  "mathematica fractions": "{0.1, (2 I)/10, 0.3 - 0.25*I}",
  fortran: "(0.1,0.0)\n(0.0,0.2)\n(0.3,-0.25)",
  columns: "0.1,0\n0,0.2\n0.3,-0.25",
  "columns under a comment": "# order ascending\n0.1 0\n0 0.2\n0.3 -0.25",
  "columns under a title": "GQSP coefficients\n0.1 0\n0 0.2\n0.3 -0.25",
  "columns with an index": "0 0.1 0\n1 0 0.2\n2 0.3 -0.25",
  "columns swapped": "k;imag;real\n0;0;0,1\n1;0,2;0\n2;-0,25;0,3",
};

/** A .npy file with any header, written without the code under test. */
export function npy(descr, shape, data, { fortran = false, version = 1 } = {}) {
  const dict = `{'descr': ${descr.startsWith("[") ? descr : `'${descr}'`}, 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${shape}), }\n`;
  const length = Buffer.alloc(version === 1 ? 2 : 4);
  length.writeUInt16LE(dict.length);
  const body = Buffer.from(data.buffer.slice(0));
  if (descr.startsWith(">")) body[`swap${8 * data.BYTES_PER_ELEMENT}`]();
  return Buffer.concat([Buffer.from("\x93NUMPY", "latin1"), Buffer.of(version, 0), length, Buffer.from(dict), body]);
}
