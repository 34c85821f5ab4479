<cell version="1" name="urdf-arm" simulation-only="on"
      description="an invented arm from a URDF, with an on/off extruder">
  <!-- A URDF states no payload, so the cell does. docs/urdf.md lists the attributes. -->
  <arm urdf="invented-arm.urdf" payload="8" home="0 -20 -10 0 90 0"/>
  <tool tcp="0 0 220" orientation="1 0 0 0" mass="2.5" centre-of-mass="0 0 55">
    <extruder signal="doExtrude" lag="0.05"/>
    <cone name="nozzle" from="0 0 220" to="0 0 146" diameters="1 20"/>
    <cylinder name="extruder" from="0 0 146" to="0 0 0" diameter="60"/>
  </tool>
  <table origin="750 0 450" orientation="0.7071068 0 0 0.7071068" from="-300 -200" to="300 200"/>
</cell>
