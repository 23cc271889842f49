/** The steps that kernels are made of, and their scalar forms. */
@NullMarked
package org.isolume.core.clut.internal.steps;

import org.jspecify.annotations.NullMarked;
