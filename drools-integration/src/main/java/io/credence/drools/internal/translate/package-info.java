/**
 * Turns the rule language into plain DRL, keeping line numbers. Needs no Drools to run. Not public
 * API.
 */
@NullMarked
package io.credence.drools.internal.translate;

import org.jspecify.annotations.NullMarked;
