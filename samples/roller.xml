<!-- One long bead with a head that follows it: axis 6 winds up, and the bead is broken to unwind. -->
<job version="1" cell="cells/roller.xml">
  <post input="vase.csv"/>
  <output file="out/roller.mod"/>
</job>
