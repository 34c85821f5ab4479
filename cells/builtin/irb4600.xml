<cell version="1" name="irb4600" simulation-only="on"
      description="on/off extruder, table of 1200 x 800 mm">
  <!-- The tool and table are invented. Put in your own, then remove simulation-only.
       Units are mm, degrees, seconds and kg. docs/cells.md lists every attribute. -->
  <arm model="irb4600_60_205" home="0 -20 -10 0 90 0"/>
  <tool tcp="0 0 320" orientation="1 0 0 0" mass="20" centre-of-mass="0 0 80">
    <extruder signal="doExtrude" lag="0.05"/>
    <cone name="nozzle" from="0 0 320" to="0 0 213" diameters="1 29"/>
    <cylinder name="extruder" from="0 0 213" to="0 0 0" diameter="90"/>
  </tool>
  <!-- The table's x runs across the front of the arm, so a wing tilts the tool sideways,
       away from the wrist singularity. -->
  <table origin="1100 0 650" orientation="0.7071068 0 0 0.7071068" from="-600 -400" to="600 400"/>
  <fixtures floor="0"/>
  <controller robotware="any" switching="TriggL" module-moves="5000" folder="HOME:"/>
</cell>
