<project default="x"><target name="x"/></project>
