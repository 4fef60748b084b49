/**
 * Has Drools build translated rules, and reports its errors at the user's own file and line. Not
 * public API.
 */
@NullMarked
package io.credence.drools.internal.build;

import org.jspecify.annotations.NullMarked;
