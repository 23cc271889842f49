/** What the modules' tests share. */
@NullMarked
package org.isolume.testing;

import org.jspecify.annotations.NullMarked;
