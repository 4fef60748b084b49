package io.credence.examples.pumps;

/** What a sensor says of a pump now. */
public record Reading(Sensor sensor, Pump pump, boolean alarm) {}
