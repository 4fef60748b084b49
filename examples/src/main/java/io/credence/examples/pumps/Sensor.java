package io.credence.examples.pumps;

/** A kind of sensor, which has so far noticed {@code noticed} of {@code faults} worn bearings. */
public record Sensor(String name, int noticed, int faults) {}
