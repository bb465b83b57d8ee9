// three.js comes without types from Debian, so the check of the scripts takes its classes on trust.
declare const THREE: any;
declare namespace THREE {
  type BufferGeometry = any;
  type Group = any;
  type LineSegments = any;
  type Mesh = any;
  type Ray = any;
}
