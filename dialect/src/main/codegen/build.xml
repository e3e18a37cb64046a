<?xml version="1.0" encoding="UTF-8"?>
<!-- Generates the parser from Calcite's grammar and ours, unless neither has changed. -->
<project name="grammar" default="prepare">
  <property name="work" value="${target}/codegen"/>
  <property name="output"
      value="${target}/generated-sources/parser/dev/lockstep/dialect/internal/parser/generated"/>
  <dirname property="sources" file="${ant.file.grammar}"/>

  <uptodate property="unchanged" targetfile="${work}/generated">
    <srcresources>
      <fileset dir="${sources}"/>
      <file file="${calcite.jar}"/>
    </srcresources>
  </uptodate>

  <uptodate property="compiled" targetfile="${target}/sources-seen">
    <srcresources>
      <fileset dir="${sources}/.."/>
      <dirset dir="${sources}/.."/>
      <file file="${calcite.jar}"/>
    </srcresources>
  </uptodate>

  <!--
    With two compiler runs into one folder, Maven recompiles only the files that changed. That would
    leave old token numbers inlined in the others, so any change starts the module afresh.
  -->
  <target name="prepare" depends="generate" unless="compiled">
    <delete dir="${target}/classes"/>
    <touch file="${target}/sources-seen"/>
  </target>

  <target name="generate" unless="unchanged">
    <delete dir="${work}"/>
    <delete dir="${output}"/>
    <mkdir dir="${output}"/>
    <copy todir="${work}">
      <fileset dir="${sources}"/>
    </copy>
    <unzip src="${calcite.jar}" dest="${work}/calcite">
      <patternset includes="codegen/templates/Parser.jj,codegen/default_config.fmpp"/>
      <mapper type="flatten"/>
    </unzip>
    <java classname="fmpp.tools.CommandLine" classpathref="maven.plugin.classpath"
        fork="true" failonerror="true">
      <jvmarg value="-XX:TieredStopAtLevel=1"/>
      <arg value="--quiet"/>
      <arg value="--configuration=${work}/config.fmpp"/>
    </java>
    <java classname="javacc" classpathref="maven.plugin.classpath" fork="true" failonerror="true">
      <arg value="-OUTPUT_DIRECTORY=${output}"/>
      <arg value="${work}/output/javacc/Parser.jj"/>
    </java>
    <touch file="${work}/generated"/>
  </target>
</project>
