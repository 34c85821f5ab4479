<!-- A metered extruder, heaters, and the controller's own tool and work object. -->
<job version="1" cell="cells/calibrated.xml" at="auto">
  <airfoil input="naca23012" chord="60" span="10" width="0.8"/>
  <output file="out/calibrated.mod"/>
</job>
