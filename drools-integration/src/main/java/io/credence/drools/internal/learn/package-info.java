/** Learns the labels of a rule file from the sessions of past cases. Not public API. */
@NullMarked
package io.credence.drools.internal.learn;

import org.jspecify.annotations.NullMarked;
