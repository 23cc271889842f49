/** The visual check by link: its links, its targets and its scoring. */
@NullMarked
package org.isolume.services.fleet.link;

import org.jspecify.annotations.NullMarked;
