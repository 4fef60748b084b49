/** Lists, maps and graphs in flat arrays, for programs with millions of rules. Not public API. */
@NullMarked
package io.credence.aproblog.internal.flat;

import org.jspecify.annotations.NullMarked;
