<!-- An arm that is read from a URDF. -->
<job version="1" cell="cells/urdf-arm.xml">
  <airfoil input="naca4412" chord="50" span="8"/>
  <output file="out/urdf.mod"/>
</job>
