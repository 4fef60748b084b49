/** Ranks facts by what seeing or setting each would do to a conclusion or a total. */
@NullMarked
package io.credence.aproblog.internal.engine.influence;

import org.jspecify.annotations.NullMarked;
