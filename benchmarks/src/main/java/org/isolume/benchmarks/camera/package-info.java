/** The camera correction beside ArgyllCMS. */
@NullMarked
package org.isolume.benchmarks.camera;

import org.jspecify.annotations.NullMarked;
