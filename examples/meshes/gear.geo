// A spur gear with a recessed web, six lightening holes and a keyed hub.
//
//   gmsh -3 gear.geo -o gear.msh && zstd -19 --rm gear.msh
//
// Add "-clscale 0.2" for the same part in a few million tetrahedra.
SetFactory("OpenCASCADE");

teeth = 22;
root = 44;  pitch = 48;  tip = 52; // radii
width = 16;

// Each flank is an arc-like spline through its half-angles at the three radii.
radius[] = {root, pitch, tip, tip, pitch, root};
angle[] = {-0.31, -0.25, -0.12, 0.12, 0.25, 0.31};
For t In {0 : teeth - 1}
  For i In {0 : 5}
    a = 2 * Pi * (t + angle[i]) / teeth;
    Point(6 * t + i + 1) = {radius[i] * Cos(a), radius[i] * Sin(a), 0};
  EndFor
EndFor
For t In {0 : teeth - 1}
  p = 6 * t;
  Spline(4 * t + 1) = {p + 1, p + 2, p + 3};
  Line(4 * t + 2) = {p + 3, p + 4};
  Spline(4 * t + 3) = {p + 4, p + 5, p + 6};
  Line(4 * t + 4) = {p + 6, (p + 6) % (6 * teeth) + 1};
EndFor
Curve Loop(1) = {1 : 4 * teeth};
Plane Surface(1) = {1};
Extrude {0, 0, width} { Surface{1}; }

// The web is what two conical recesses leave between the rim and the hub.
Cone(2) = {0, 0, width - 5, 0, 0, 5, 36, 38};
Cone(3) = {0, 0, 5, 0, 0, -5, 36, 38};
BooleanDifference(4) = {Volume{1}; Delete;}{Volume{2, 3}; Delete;};
Cylinder(5) = {0, 0, -2, 0, 0, width + 10, 15};
BooleanUnion(6) = {Volume{4}; Delete;}{Volume{5}; Delete;};

Cylinder(7) = {0, 0, -3, 0, 0, width + 12, 8};
Box(8) = {-2.5, 0, -3, 5, 10.5, width + 12};
For h In {0 : 5}
  Cylinder(9 + h) = {25.5 * Cos(h * Pi / 3), 25.5 * Sin(h * Pi / 3), 0, 0, 0, width, 7};
EndFor
BooleanDifference(15) = {Volume{6}; Delete;}{Volume{7 : 14}; Delete;};

Physical Volume("gear") = {15};
Mesh.MeshSizeMax = 2.5;
