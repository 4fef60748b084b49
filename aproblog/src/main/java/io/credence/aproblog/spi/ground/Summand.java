package io.credence.aproblog.spi.ground;

import java.util.List;

/**
 * An amount that a total gains in the worlds where a body holds. The rules are in no program.
 *
 * @param condition a certain rule with that body, and with an auxiliary head of its own
 * @param auxiliary the rules for the auxiliary atoms in the body
 */
public record Summand(double amount, Rule condition, List<Rule> auxiliary) {}
