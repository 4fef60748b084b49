/**
 * Turns clauses into a ground program, by tabled resolution from the queries and the evidence. No
 * depth of a program, whether of calls or of terms, uses the Java stack. Not public API.
 */
@NullMarked
package io.credence.aproblog.internal.grounder;

import org.jspecify.annotations.NullMarked;
