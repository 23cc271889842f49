/** Film and paper printers (PS3.14, 7.2, 7.3, D.2 and D.3). */
@NullMarked
package org.isolume.core.hardcopy;

import org.jspecify.annotations.NullMarked;
