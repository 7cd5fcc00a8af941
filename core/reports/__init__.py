"""Results as people take them away: the HTML report and the plan workbook."""
