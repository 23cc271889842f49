/** The only public door, and the parts that plug into it. */
@NullMarked
package org.isolume.gateway;

import org.jspecify.annotations.NullMarked;
