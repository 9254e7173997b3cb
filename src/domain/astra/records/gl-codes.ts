export const GL_CODES = {
  courseInLoad: '52001',
  taskInLoad: '52002',
  overload: '52100',
  administrative: '53100',
  partTime: '56000',
} as const;
