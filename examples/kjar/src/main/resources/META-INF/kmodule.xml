<?xml version="1.0" encoding="UTF-8"?>
<kmodule xmlns="http://www.drools.org/xsd/kmodule">
  <kbase name="loans" packages="acme.loans" default="true">
    <ksession name="underwriting" default="true"/>
  </kbase>
</kmodule>
