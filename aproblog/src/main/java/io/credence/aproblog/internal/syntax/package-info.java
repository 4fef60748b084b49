/**
 * The text of aProbLog programs: terms, reading them as clauses, and writing them. Nothing here
 * recurses over the depth of a term. Not public API.
 */
@NullMarked
package io.credence.aproblog.internal.syntax;

import org.jspecify.annotations.NullMarked;
