<cell version="1" name="irb2600" simulation-only="on"
      description="on/off extruder, table of 1000 x 600 mm">
  <!-- The tool and table are invented. Put in your own, then remove simulation-only.
       Units are mm, degrees, seconds and kg. docs/cells.md lists every attribute. -->
  <arm model="irb2600_20_165" home="0 -20 -10 0 90 0"/>
  <tool tcp="0 0 260" orientation="1 0 0 0" mass="6" centre-of-mass="0 0 65">
    <extruder signal="doExtrude" lag="0.05"/>
    <cone name="nozzle" from="0 0 260" to="0 0 173" diameters="1 24"/>
    <cylinder name="extruder" from="0 0 173" to="0 0 0" diameter="70"/>
  </tool>
  <!-- The table's x runs across the front of the arm, so a wing tilts the tool sideways,
       away from the wrist singularity. -->
  <table origin="900 0 550" orientation="0.7071068 0 0 0.7071068" from="-500 -300" to="500 300"/>
  <fixtures floor="0"/>
  <controller robotware="any" switching="TriggL" module-moves="5000" folder="HOME:"/>
</cell>
