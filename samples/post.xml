<!-- A toolpath from another program: twelve turns of a vase whose wall leans out by 15 degrees. -->
<job version="1" cell="irb1600">
  <post input="vase.csv"/>
  <output file="out/vase.mod"/>
  <output file="out/vase.svg"/>
</job>
