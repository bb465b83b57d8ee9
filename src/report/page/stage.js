// The 3D view, with its slider for the loading order.
'use strict';

class Stage {
  /** @param {...Child} controls further ones */
  constructor(...controls) {
    this.host = element('div', {id: 'scene'}, legend([[GRAVITY_COLOUR, 'centre of gravity'], [TARGET_COLOUR, 'target and limits']]));
    this.slider = element('input', {id: 'order', type: 'range', min: 0, step: 1});
    this.position = element('output', {id: 'position', for: 'order'});
    this.node = element('section', {class: 'stage wide'}, this.host,
      element('div', {class: 'controls'}, element('label', {for: 'order'}, 'Loading order'), this.slider, this.position, controls));
    this.slider.addEventListener('input', () => this.showPosition());
  }

  /** Once it is on the page. @param {Load} load */
  show(load) {
    if (this.scene === undefined) this.scene = Scene.open(this.host);
    this.load = load;
    this.slider.max = String(load.pieces.length);
    this.slider.value = this.slider.max;
    this.scene?.setLoad(load);
    this.showPosition();
  }

  showPosition() {
    const count = Number(this.slider.value), {pieces} = this.load;
    this.position.textContent = `${count} of ${pieces.length}${count > 0 ? `: ${pieces[count - 1].placement.id}` : ''}`;
    this.scene?.showFirst(count);
  }
}
