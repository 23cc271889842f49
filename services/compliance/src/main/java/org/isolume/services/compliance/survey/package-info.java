/** A survey of many displays: their verdicts, one report, a workbook and a blank form. */
@NullMarked
package org.isolume.services.compliance.survey;

import org.jspecify.annotations.NullMarked;
