/** The words of price lists in other languages, by the English word that the headers know. */
const FOREIGN_WORDS = {
  price: `precio precios preço preços valor prix preis preise prezzo prezzi prijs pris cena ceny fiyat fiyatı harga giá
    цена цены ціна 价格 價格 单价 价 平均价 平均價 均价 価格 가격 ราคา السعر`,
  market: `mercado marché markt mercato rynek pasar pazar chợ tienda loja magasin negozio winkel sklep toko revenda
    supermercado puerto hafen рынок ринок магазин порт 市场 市場 批发市场 市场名称 市場名稱 港口 시장 ตลาด السوق`,
  station: "estación gasolinera estação posto stazione impianto tankstelle tankstation stacja станция азс",
  municipality: `ciudad municipio localidad cidade município ville commune stadt ort città comune stad plaats miasto şehir
    kota kabupaten город місто 城市 都市 도시`,
  province: "provincia província provinsi provincie województwo область 省 省份",
  state: "estado bundesland",
  region: "región região regione regio bölge wilayah регион 地区 地域",
  address: "dirección endereço adresse indirizzo adres alamat straße strasse адрес 地址",
  product: `producto produto produit denrée produkt artikel prodotto merce artículo mercancía mercadoria marchandise towar
    ürün komoditas komoditi bahan barang товар продукт продукция 商品 产品 產品 品名 商品名 商品名称 产品名称 作物名稱 品目 품목 สินค้า`,
  fuel: "combustible combustível carburant carburante kraftstoff brandstof paliwo топливо",
  variety: "variedad variedade variété sorte varietà сорт 品种 品種",
  quality: "calidad qualidade qualité qualität qualità kwaliteit kalite kualitas качество",
  name: "nombre nome nom naam nazwa adı nama название наименование 名称",
  buy: "compra achat kauf ankauf einkauf acquisto inkoop kupno alış beli покупка 买入 買入",
  sell: "venta venda vente verkauf vendita verkoop sprzedaż satış jual продажа 卖出 賣出",
  "buy price": "kaufpreis ankaufspreis einkaufspreis inkoopprijs 买价 收购价 買値",
  "sell price": "verkaufspreis verkoopprijs 卖价 售价 売値",
  wholesale: "mayorista atacado gros großhandel ingrosso toptan grosir опт 批发",
  retail: "minorista varejo détail einzelhandel dettaglio perakende eceran розница 零售",
  low: "mínimo minimo minimum min lowest",
  high: "máximo massimo maximum max highest",
  average: "promedio medio médio moyen durchschnitt ortalama",
  "low price": "最低价 下價",
  "high price": "最高价 上價",
  supply: "existencias estoque bestand vorrat voorraad scorte stok запас 库存",
  demand: "demanda demande nachfrage domanda vraag popyt talep спрос 需求",
  quantity: "cantidad quantidade quantité menge quantità ilość miktar jumlah количество 数量",
  unit: "unidad unidade unité einheit unità eenheid jednostka birim satuan единица 单位 單位 単位 단위",
  measure: "medida mesure misura",
  package: "envase empaque presentación embalagem emballage verpackung confezione упаковка 规格",
  currency: "moneda moeda devise währung valuta waluta валюта 货币",
  date: "fecha data datum tarih tanggal ngày дата 日期 发布日期 交易日期 日付 날짜",
  year: "año ano année jahr anno jaar rok yıl tahun год",
  month: "mes mois monat mese maand bulan месяц",
  type: "tipo typ jenis тип",
  code: "código codice kode kod код",
  latitude: "latitud latitudine breitengrad широта 纬度",
  longitude: "longitud longitudine längengrad долгота 经度",
  weight: "peso poids gewicht вес 重量",
  distance: "distancia entfernung distanza afstand расстояние 距离",
};

function withoutAccents(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "");
}

const ENGLISH = new Map(
  Object.entries(FOREIGN_WORDS).flatMap(([english, words]) =>
    withoutAccents(words)
      .split(/\s+/)
      .map((word) => [word, english.split(" ")]),
  ),
);

/** A header's words, in lower case and in English where they are known, whether spaces, underscores or capitals part them. */
export function wordsOf(header: string): string[] {
  const spaced = withoutAccents(header.slice(0, 200)).replace(/_x0020_|(?<=\p{Ll})(?=\p{Lu})/gu, " ");
  return (spaced.toLowerCase().match(/\p{L}+/gu) ?? []).flatMap((word) => ENGLISH.get(word) ?? word);
}

/** The same with spaces between, for patterns. */
export function phraseOf(header: string): string {
  return wordsOf(header).join(" ");
}
