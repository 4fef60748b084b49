package io.credence.examples.pumps;

/** The order to inspect a pump. A rule inserts it, and Drools withdraws it with its reason. */
public record Inspection(Pump pump) {}
