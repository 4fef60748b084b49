/**
 * An application over its own classes: sensors of known quality watch pumps, and an ordinary rule
 * orders an inspection. After loading, it uses only the KIE API.
 */
@NullMarked
package io.credence.examples.pumps;

import org.jspecify.annotations.NullMarked;
