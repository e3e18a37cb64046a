<#-- Statements other than queries. -->
<#assign settings = {}>
<#assign words = {}>
<#assign edits = []>
<#macro productions>
</#macro>
