<!-- A wing on a support of another material, with a release gap. -->
<job version="1" cell="cells/two-nozzle.xml">
  <airfoil input="naca2412" chord="60" span="12" support-tool="1" support-gap="0.1"/>
  <output file="out/two-nozzle.mod"/>
</job>
