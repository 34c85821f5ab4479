<!-- A cell as a calibrated controller would give it. The program uses the controller's own tool and
     work object by name; the pasted values serve to check it. The numbers are invented. -->
<cell version="1" name="calibrated" simulation-only="on">
  <arm model="irb1600_10_145" home="0 -20 -10 0 90 0" joint-min="-90 -90 -245 -200 -115 -180"
       joint-max="90 120 65 200 115 180"/>
  <tool>
    <rapid on-controller="on">
      PERS tooldata tNozzle:=[TRUE,[[0.42,-0.17,218.6],[1,0,0,0]],[2.4,[0,0,58],[1,0,0,0],0,0,0]];
    </rapid>
    <cone name="nozzle" from="0.42 -0.17 218.6" to="0 0 150" diameters="1 20"/>
    <cylinder name="extruder" from="0 0 150" to="0 0 0" diameter="60"/>
    <extruder signal="doExtrude" lag="0.04" flow-signal="aoFlow" flow-scale="0.25"
              temperature-signal="aoNozzle" ready-signal="diHot"/>
  </tool>
  <table from="0 0" to="400 300" temperature-signal="aoBed">
    <rapid on-controller="on">
      PERS wobjdata wTable:=[FALSE,TRUE,"",[[901.3,-198.8,551.2],[0.70659,0.00112,-0.00064,0.707622]],
                             [[0,0,0],[1,0,0,0]]];
    </rapid>
  </table>
  <process material="PETG" nozzle-temperature="235"/>
  <controller robotware="6" folder="HOME:/weft">
    <start>TPErase;</start>
    <end>TPWrite "Print finished";</end>
  </controller>
</cell>
