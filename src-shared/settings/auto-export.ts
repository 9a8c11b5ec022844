export const autoExportFields = {};
