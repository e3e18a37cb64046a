<#-- Partitions, time windows and their functions. -->
<#assign settings = {}>
<#assign words = {}>
<#assign edits = []>
<#macro productions>
</#macro>
