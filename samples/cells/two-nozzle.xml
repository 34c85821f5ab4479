<!-- A bulky head with two short nozzles, 60 degrees apart, and a clamp on the table. Tilting the head
     to bring one nozzle upright lifts the other. The numbers are invented. -->
<cell version="1" name="two-nozzle" simulation-only="on">
  <arm model="irb1600_10_145" home="0 -20 -10 0 90 0"/>
  <tool tcp="45 0 200" orientation="0.9659258 0 0.258819 0" mass="5">
    <extruder signal="doPart" lag="0.05"/>
    <cone name="part nozzle" from="45 0 200" to="20 0 156.7" diameters="1 14"/>
    <box name="heater block" from="-35 -25 0" to="35 25 158"/>
    <box name="feed motor" from="-30 25 40" to="30 75 120"/>
  </tool>
  <tool tcp="-45 0 200" orientation="0.9659258 0 -0.258819 0" mass="5">
    <extruder signal="doSupport" lag="0.05" temperature="215" temperature-signal="aoSupport"/>
    <cone name="support nozzle" from="-45 0 200" to="-20 0 156.7" diameters="1 14"/>
  </tool>
  <table origin="750 0 550" orientation="0.7071068 0 0 0.7071068" from="-400 -250" to="400 250"/>
  <fixtures floor="0">
    <box name="clamp" from="650 120 550" to="850 150 590"/>
  </fixtures>
</cell>
