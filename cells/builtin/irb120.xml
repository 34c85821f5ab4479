<cell version="1" name="irb120" simulation-only="on"
      description="on/off extruder, table of 300 x 200 mm">
  <!-- The tool and table are invented. Put in your own, then remove simulation-only.
       Units are mm, degrees, seconds and kg. docs/cells.md lists every attribute. -->
  <arm model="irb120_3_058" home="0 -20 -10 0 90 0"/>
  <tool tcp="0 0 120" orientation="1 0 0 0" mass="0.8" centre-of-mass="0 0 30">
    <extruder signal="doExtrude" lag="0.05"/>
    <cone name="nozzle" from="0 0 120" to="0 0 80" diameters="1 11"/>
    <cylinder name="extruder" from="0 0 80" to="0 0 0" diameter="30"/>
  </tool>
  <!-- The table's x runs across the front of the arm, so a wing tilts the tool sideways,
       away from the wrist singularity. -->
  <table origin="320 0 280" orientation="0.7071068 0 0 0.7071068" from="-150 -100" to="150 100"/>
  <fixtures floor="0"/>
  <controller robotware="any" switching="TriggL" module-moves="5000" folder="HOME:"/>
</cell>
