package io.credence.aproblog.internal.ground;

import io.credence.aproblog.Place;

/**
 * The rule or clause that the user wrote. All of its ground instances share one origin.
 *
 * @param name the rule's name; for a clause, a short form of its text
 * @param place where it stands
 */
public record Origin(String name, Place place) {}
